"""From injections to areas: which sample each injection is of, and which component each peak."""
