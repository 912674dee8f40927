from ftedit.gui.widgets.plot_view import PlotView as PlotView
