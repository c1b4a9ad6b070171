"""A Python prompt inside an installation, which saves starting Django for each question."""

import json
import subprocess
import sys


class Console:
    """`console("Job.objects.count()")` evaluates an expression, with the models and school.py in scope."""

    def __init__(self, environment):
        command = [sys.executable, "-m", "tests.deployment.console"]
        self.process = subprocess.Popen(
            command, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.communicate()

    def __call__(self, expression):
        print(expression, file=self.process.stdin, flush=True)
        answer = self.process.stdout.readline()
        assert answer, f"the console died of {expression}"
        return json.loads(answer)


def main():
    from webapp.bootstrap import setup_django

    setup_django()
    from django.apps import apps
    from django.core.management import call_command
    from django.db import connection

    from tests.deployment import school

    scope = {model.__name__: model for model in apps.get_models()} | vars(school)
    scope |= {"call_command": call_command, "sys": sys}
    for expression in sys.stdin:
        print(json.dumps(eval(expression, scope), default=str), flush=True)
        connection.close()


if __name__ == "__main__":
    main()
