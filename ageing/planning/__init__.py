"""Before the first cycle: the plan of a wire study, and the making of its pairs."""
