"""windcore."""
