"""Edits of event trees.

After each of them a path runs left to right through the columns, and either is pruned or ends in
a sequence; no case overrides a branch that is gone.
"""
