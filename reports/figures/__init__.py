"""The dashboard's Plotly figures, as plain dicts: plotly.py's objects cost far more to build.

No text that a user typed goes into them, because Plotly reads labels as markup.
"""
