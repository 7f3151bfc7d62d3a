"""Error-correcting cores in Verilog, and the bit-exact model that they are verified against.

>>> code = Code("rs:n=7,k=3")
>>> code.encode([1, 2, 3])
[1, 2, 3, 0, 0, 1, 3]
>>> Decoder(code).decode([1, 2, 3, 0, 0, 1, 7]).corrected
1
"""

from ._commands import cosim, generate, identify, info, search
from ._model import Code, Decoded, Decoder
from ._native import VERSION, Error

__version__ = VERSION
__all__ = ["Code", "Decoded", "Decoder", "Error", "cosim", "generate", "identify", "info", "search"]
