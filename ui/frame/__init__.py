"""What surrounds every page: navigation, sign-in, the header and the sidebar."""
