from renming.cli import main

main(prog_name="renming")
