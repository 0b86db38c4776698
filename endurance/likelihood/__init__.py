"""Maximum likelihood: ln t = intercept + slope·x + sigma·e, from intervals and survivors."""
