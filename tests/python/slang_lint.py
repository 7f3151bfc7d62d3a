"""Elaborates the files named as Verilog-2005 with slang, and prints what it finds."""

import sys

from pyslang.driver import CommandLineOptions, Driver

driver = Driver()
driver.addStandardArgs()
line = " ".join(["slang", "--std", "1364-2005", "-Werror", *sys.argv[1:]])
parsed = driver.parseCommandLine(line, CommandLineOptions()) and driver.processOptions()
sys.exit(not (parsed and driver.parseAllSources() and driver.runFullCompilation(quiet=True)))
