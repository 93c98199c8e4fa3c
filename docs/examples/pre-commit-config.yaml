# Copy to .pre-commit-config.yaml. It expects dtdgen on the PATH.
repos:
  - repo: local
    hooks:
      - id: dtdgen-validate
        name: Validate the panel catalogue
        language: system
        # The whole folder, because a duplicate name shows only beside the other files.
        entry: dtdgen validate panels
        pass_filenames: false
        files: (?i)^panels/.*\.ya?ml$
