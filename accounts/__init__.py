"""Who did what: people, roles, tokens and the audit trail."""
