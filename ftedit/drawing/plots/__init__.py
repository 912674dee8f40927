"""Plots for the panels and the reports alike.

A `Plot` is plain data, made by the functions of `charts` and `values`. `figure` draws one
and `files` makes an image of one; pyqtgraph is loaded only when a plot is first drawn.
"""
