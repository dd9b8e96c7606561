"""One module for each job. Each is found by its module alone, and has a template of its own name."""
