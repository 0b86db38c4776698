def test_the_commands_name_what_stops_them(site):
    site.api("taken")
    for command, words in [
        (["adduser", "taken", "--role", "viewer", "--token"], "already exists"),
        (["serve", "--port", str(site.port)], "Choose another with --port"),
    ]:
        ended = site.run("labapp", *command)
        assert (ended.returncode, words in ended.stderr) == (2, True), ended.stderr
