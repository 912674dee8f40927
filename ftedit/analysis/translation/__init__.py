"""From a model to what the engine takes: a Boolean graph, and arrays of values."""
