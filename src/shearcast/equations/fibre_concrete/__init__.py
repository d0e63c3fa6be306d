"""Published models of UHPC and steel-fibre concrete."""
