"""Prints the routes that a framework of Python has for the application in the current folder."""

import importlib
import os
import sys

sys.path.insert(0, os.getcwd())


def flask():
    for rule in importlib.import_module("main").create().url_map.iter_rules():
        yield rule.methods, rule.rule


def fastapi():
    for route in importlib.import_module("main").create().routes:
        yield route.methods, route.path


def django():
    os.environ["DJANGO_SETTINGS_MODULE"] = "settings"
    importlib.import_module("django").setup()

    def below(resolver, start):
        for item in resolver.url_patterns:
            path = start + str(item.pattern).strip("^$").replace("(?P<pk>[^/.]+)", "<pk>")
            if hasattr(item, "url_patterns"):
                yield from below(item, path)
            else:
                yield getattr(item.callback, "actions", ["all"]), path

    return below(importlib.import_module("django.urls").get_resolver(), "/")


for methods, path in globals()[sys.argv[1]]():
    for method in methods:
        print(method.upper(), path)
