"""The search: a graph whose paths correspond one to one to configurations."""
