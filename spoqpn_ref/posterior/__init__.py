"""From the nodes of the graph to the two sides of each observation."""
