"""Drawing is slow, so tests of a report's words leave its plots blank."""

from reports.permit import drivers, risk, structures

BLANK = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"></svg>'


def leave_plots_blank(monkeypatch):
    for module in (drivers, risk, structures):
        for name in [name for name in vars(module) if name.endswith("_plot")]:
            monkeypatch.setattr(module, name, lambda *_: BLANK)
