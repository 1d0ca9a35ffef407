"""Install trees, archives and distribution packages. Private to apertium-build."""
