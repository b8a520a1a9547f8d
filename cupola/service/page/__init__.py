"""What stands behind the web page. Its `routes` change with the page, and are no part of the API.

`form` describes the fields, `trial` fixes what a problem leaves open, `views` and the scenes say what to draw, and
`uploads` reads the user's files. The page's own scripts are in `../static`.
"""
