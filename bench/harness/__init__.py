"""The benchmark's harness, which run.py drives."""
