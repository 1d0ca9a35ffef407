"""Install trees, archives and distribution packages."""
