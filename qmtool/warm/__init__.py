"""`qmtool warm`: one loaded process forks for each call, as Mercurial's chg does.

`session` runs the user's command with a private folder on its PATH. The programs there are links to the
compiled `client.c`, which hands each call to `server`. That forks, and the fork becomes the call by `call`.
A call that the fork could not run just as a new process would is sent back, and the client runs it cold.
"""
