"""Changes to a form-wound insulation system: IEC 61858-2."""
