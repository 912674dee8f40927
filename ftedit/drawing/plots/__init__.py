"""Plots for the panels and the reports alike.

A `Plot` is plain data, made by the functions of `charts` and `values`. `view.PlotView` shows one
and `files` saves one; pyqtgraph is loaded only when a plot is first drawn.
"""
