# setup.py generates this module from include/girg.h.
from typing import Any

ffi: Any
