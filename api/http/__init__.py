"""The HTTP API: thin routes over the office, and the OpenAPI document that is made from them."""
