"""What the checks of the manual and of the installed files share."""
import subprocess
import traceback


def run(*command, **options):
    """Returns what the command printed, and raises if it fails."""
    result = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert result.returncode == 0, f"{command}: exit {result.returncode}\n{result.stdout}{result.stderr}"
    return result.stdout


def report(checks):
    """Runs a list of (name, function), prints TAP, and returns the exit status."""
    print(f"1..{len(checks)}")
    failures = 0
    for number, (name, check) in enumerate(checks, 1):
        try:
            check()
            print(f"ok {number} {name}")
        except Exception:
            failures += 1
            print(f"not ok {number} {name}")
            print("".join(f"# {line}\n" for line in traceback.format_exc().splitlines()), end="")
    return min(failures, 1)
