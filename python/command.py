#!/usr/bin/env python3
"""Becomes the command that the package carries, without the time of importing the package."""

import importlib.util
import os
import sys

package = importlib.util.find_spec("gputsp")
if package is None or package.origin is None:
    sys.exit("gputsp: the Python package is not installed")
os.execv(os.path.join(os.path.dirname(package.origin), "bin", "gputsp"), sys.argv)
