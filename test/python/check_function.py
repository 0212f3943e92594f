import random

import ddpstar
from support import Case

MODULE = """
export default ({ agents, loads, sense, forbidsSupersets }) => ({
  agents, sense, forbidsSupersets,
  value(members) {
    const load = members.reduce((sum, member) => sum + loads[member], 0);
    return load > 100 ? null : 40 * members.length + ((load * load) % 37);
  },
});
"""


class Function(Case):
    def test_it_gives_what_the_same_function_gives_when_the_solver_asks_it(self):
        path = self.folder() / "game.mjs"
        path.write_text(MODULE)
        for seed in range(8):
            with self.subTest(seed=seed):
                self.compare(path, random.Random(seed), is_large=seed % 4 == 0)

    def compare(self, path, chance, is_large):
        agents = [f"a{number}" for number in range(32 if is_large else chance.randint(6, 11))]
        loads = [chance.randint(10, 45) for _ in agents]
        some = chance.sample(agents, 5)
        options = {"min_size": 2, "together": [some[:2]], "apart": [some[2:]], "best": 2, "cost": True}
        options = {name: option for name, option in options.items() if chance.random() < 0.5}
        options["max_size"] = 2 if is_large else chance.choice([3, None])
        promise = chance.random() < 0.5

        def value(members):
            load = sum(loads[agents.index(member)] for member in members)
            return None if load > 100 else 40 * len(members) + load * load % 37

        sense = "cost" if "cost" in options else "profit"
        params = {"agents": agents, "loads": loads, "sense": sense, "forbidsSupersets": promise}
        expected = ddpstar.solve(path, params=params, **options)
        found = ddpstar.solve(value, agents=agents, forbids_supersets=promise, **options)
        self.assertEqual((found.value, found.stand_alone), (expected.value, expected.stand_alone))
        self.assertEqual([each.value for each in found.ranked], [each.value for each in expected.ranked])
        for agent in agents:
            self.assertAlmostEqual(found.payoffs[agent], expected.payoffs[agent], places=5)
