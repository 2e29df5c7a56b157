"""The harness behind `exactks verify`: the methods against each other, and the sources against the methods."""

from ._outcome import Verification, verify

__all__ = ["Verification", "verify"]
