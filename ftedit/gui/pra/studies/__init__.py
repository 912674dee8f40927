"""Studies of the top value that go beyond one analysis."""
