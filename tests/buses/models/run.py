"""Runs the cocotb module named in the argument on core.v in the current folder."""

import sys

from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner

runner = get_runner("icarus")
runner.build(sources=["core.v"], hdl_toplevel="core", timescale=("1ns", "1ps"))
tests, failures = get_results(runner.test(test_module=sys.argv[1], hdl_toplevel="core"))
sys.exit(0 if tests > 0 and failures == 0 else 1)
