"""Speed and memory beside peers, and the accuracy figures that the docs give."""
