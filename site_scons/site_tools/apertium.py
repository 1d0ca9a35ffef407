"""Lets `Environment(tools=["apertium"])` load apertium-build."""

from apertium_build.scons.tool import exists, generate

__all__ = ["exists", "generate"]
