# Each target builds its own environment in .venv first. PYTHON=... picks the interpreter.
BIN := .venv/bin

.PHONY: demo test test-lowest lint docs env clean

demo: env
	@$(BIN)/a3 demo $(ARGS)

test: env
	$(BIN)/pytest -n 3 --dist loadfile $(ARGS)

test-lowest: env
	sh scripts/lowest.sh $(ARGS)

docs: env
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build --strict

lint: env
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

env:
	@sh scripts/bootstrap.sh

clean:
	rm -rf .venv build dist site
