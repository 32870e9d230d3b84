std = "luajit"
max_line_length = 120
-- What wrk provides, and what it looks for in a script.
read_globals = { "wrk" }
globals = { "setup", "init", "request", "response", "done", "wrong" }
