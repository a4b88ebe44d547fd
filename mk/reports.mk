# What the HTML report embeds, and the recipes that are too slow for `make test`.

.PHONY: recipes

$(BUILD)/verifier/report/html_assets.o: $(wildcard verifier/report/html/*)

recipes: all
	@PYTHONPATH=tests/support python3 -m unittest tests/recipes/build_tools.py
