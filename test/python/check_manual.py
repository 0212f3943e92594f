import doctest

from support import ROOT, Case


class Manual(Case):
    def test_its_examples(self):
        path = ROOT / "docs/python.md"
        text = path.read_text(encoding="utf-8").replace("```", "")
        examples = doctest.DocTestParser().get_doctest(text, {}, path.name, str(path), 0)
        report = []
        outcome = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples, out=report.append)
        self.assertEqual(report, [])
        self.assertGreater(outcome.attempted, 5)
