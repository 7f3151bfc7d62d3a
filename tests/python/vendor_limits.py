"""Prints the largest variable, in bits, and the longest loop of the Verilog files named."""

import itertools
import re
import sys

from pyslang import ast, syntax

LOOP = re.compile(r"for \((\w+) = ([^;]+); ([^;]+); \1 = ([^)]+)\)")


def bits(kind):
    kind = kind.canonicalType
    return kind.range.width * bits(kind.elementType) if kind.isUnpackedArray else kind.bitWidth


def modules(paths):
    """The sizes of the variables, the parameters and the text of each kind of instance."""
    compilation, found = ast.Compilation(), {}
    for path in paths:
        compilation.addSyntaxTree(syntax.SyntaxTree.fromFile(path))

    def walk(scope, sizes, parameters, absent):
        for symbol in scope:
            if isinstance(symbol, ast.InstanceSymbol):
                visit(symbol)
            elif isinstance(symbol, ast.GenerateBlockArraySymbol):
                walk(symbol.entries[:1], sizes, parameters, absent)
            elif isinstance(symbol, ast.GenerateBlockSymbol) and symbol.isUninstantiated:
                absent.append(str(symbol.syntax))
            elif isinstance(symbol, ast.ValueSymbol):
                sizes.append(bits(symbol.type))
                if isinstance(symbol, ast.ParameterSymbol) and sizes[-1] <= 32:
                    parameters[symbol.name] = int(symbol.value.value)
            elif symbol.isScope:
                walk(symbol, sizes, parameters, absent)

    def visit(instance):
        key = (instance.definition.name, *(str(it.value) for it in instance.body.parameters))
        if key not in found:
            sizes, parameters, absent, text = [], {}, [], str(instance.body.syntax)
            walk(instance.body, sizes, parameters, absent)
            for block in absent:
                text = text.replace(block, "")
            found[key] = (sizes, parameters, text)

    for top in compilation.getRoot().topInstances:
        visit(top)
    return list(found.values())


def longest_loop(names, text):
    """An inner loop is counted in the first round of those around it, which is its longest."""
    longest = 0

    def value(expression):
        # A Verilog name may be a keyword of Python.
        expression = re.sub(r"[A-Za-z_]\w*", lambda name: str(names[name[0]]), expression)
        return eval(expression.replace("&&", " and ").replace("/", "//"))

    for line in text.splitlines():
        loops = LOOP.findall(line)
        assert len(loops) == len(re.findall(r"\bfor \(", line.split("//")[0])), line
        for index, start, condition, step in loops:
            names[index] = value(start)
            for count in itertools.count():
                if not value(condition):
                    break
                names[index] = value(step)
            longest, names[index] = max(longest, count), value(start)
    return longest


kinds = modules(sys.argv[1:])
print(max(max(kind[0]) for kind in kinds), max(longest_loop(*kind[1:]) for kind in kinds))
