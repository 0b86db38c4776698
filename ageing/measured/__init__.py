"""Materials whose property is measured, with or without destroying the specimen."""
