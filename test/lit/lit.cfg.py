"""Runs the RUN lines of each test in bash, with numan, `exits` and LLVM's tools on the PATH.

To run some by hand: python3 /usr/lib/llvm-19/build/utils/lit/lit.py -sv test/lit/FOLDER
"""

import os
import shlex
import sys

import lit.formats

config, params = globals()["config"], globals()["lit_config"].params
here = os.path.dirname(os.path.abspath(__file__))
root = os.path.dirname(os.path.dirname(here))
build = params.get("build", os.path.join(root, "build"))
llvm = params.get("llvm", "/usr/lib/llvm-19")

config.name = "numan"
config.test_format = lit.formats.ShTest(execute_external=True)
config.suffixes = [".c", ".i", ".ll", ".fst", ".test", ".py"]
config.excludes = ["Inputs", "Tools", "lit.cfg.py"]
config.test_source_root = here
config.test_exec_root = os.path.join(build, "test", "lit")

tools = os.path.join(here, "Tools")
folders = [os.path.join(build, "bin"), tools, os.path.join(llvm, "bin"), os.environ["PATH"]]
config.environment.update(
    PATH=os.pathsep.join(folders), PYTHONPATH=tools, PYTHONDONTWRITEBYTECODE="1", LC_ALL="C.UTF-8"
)
config.environment["HOME"] = config.test_exec_root
config.substitutions += [
    ("%numan", "numan"),
    ("%python", shlex.quote(sys.executable)),
    ("%lit", shlex.quote(os.path.abspath(sys.argv[0]))),
    ("%root", shlex.quote(root)),
    ("%build", shlex.quote(build)),
]
