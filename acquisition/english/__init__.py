"""What is known of English apart from any text: word lists, and how dates are written."""
