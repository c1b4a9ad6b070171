"""What holds for the whole site: access, hostile input and limits."""
