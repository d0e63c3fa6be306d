"""The reliability study: how safe the UHPC guidelines are."""
