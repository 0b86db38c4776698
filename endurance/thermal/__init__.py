"""What the thermal endurance standards share: the line, most rules, and the evaluation."""
