"""Plain typed data: what a project holds.

Every object is immutable, its dictionaries by agreement. An edit makes a new `Project` that shares
what did not change, so a snapshot is free and two versions compare quickly.
"""
