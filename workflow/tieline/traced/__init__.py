"""Numbers that remember how they were calculated. The audit trail and the uncertainty both come from that."""
