from labapp.cli.startup import open_laboratory, print_set_up_link


def run() -> None:
    open_laboratory()
    print("The database is up to date.")
    print_set_up_link("http://localhost:8000")
