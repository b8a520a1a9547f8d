"""Reports, and the pages and figures made from them."""
