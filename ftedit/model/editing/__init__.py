"""Every edit of a fault tree, as a function from one project to the next.

Each keeps the model whole (no loop, no id that points at nothing, every gate drawn), or raises
`EditRefused` with the reason.
"""
