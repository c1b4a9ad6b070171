"""Users, and the guests who have not signed up yet."""
