"""What the rules of earlier releases import, under the names that they import it by.

`chlorotherm init` copies the rules into a project, where they stay until it is upgraded. This
folder is on the package's own path, so that its layout.py is `chlorotherm.layout`. Nothing else
uses it.
"""
