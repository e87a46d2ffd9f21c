"""Runs the reasoning tests of owlready2's source distribution, with our functions for its own.

The argument is the folder of the unpacked distribution. The tests are run from there, and none is
copied. Those that load an ontology from the web are left out.
"""

import inspect
import socket
import sys
import unittest
import warnings
from pathlib import Path

import owlready2
import worl_rdf
import worl_rdf.owlready

FUNCTIONS = ("sync_reasoner", "sync_reasoner_hermit", "sync_reasoner_pellet")


def refuse(*arguments):
    raise unittest.SkipTest("it needs the network")


def main(distribution):
    socket.getaddrinfo = refuse
    warnings.simplefilter("ignore", worl_rdf.WorlWarning)
    for name in FUNCTIONS:
        for module in (owlready2, owlready2.reasoning):
            setattr(module, name, getattr(worl_rdf.owlready, name))
    sys.path.insert(0, str(Path(distribution, "test")))
    import regtest

    loader = unittest.defaultTestLoader
    tests = (test for suite in loader.loadTestsFromModule(regtest) for test in suite)
    methods = ((test, getattr(test, test.id().rpartition(".")[2])) for test in tests)
    reasoning = [test for test, method in methods if "sync_reasoner" in inspect.getsource(method)]
    result = unittest.TextTestRunner(buffer=True).run(unittest.TestSuite(reasoning))
    return not result.wasSuccessful()


if __name__ == "__main__":
    sys.exit(main(sys.argv.pop()))
