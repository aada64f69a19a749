"""What is known of one solution beside its numbers, and its report."""
