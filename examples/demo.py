"""Sample a graph with a million vertices, hand it to NetworKit, and print its figures."""

import time

import networkit as nk

import girg


def main() -> None:
    model = girg.GIRG(1_000_000, avg_degree=10, ple=2.5, dim=2, temperature=0.5)
    machine = girg.info()
    print(f"{model}\n{machine['threads']} thread(s), vector path {machine['simd']}\n")

    start = time.perf_counter()
    g = model.sample(seed=1)
    sampled = time.perf_counter()
    graph = g.to_networkit()
    converted = time.perf_counter()
    print(f"sampled in {sampled - start:.2f} s, {(sampled - start) / g.m * 1e9:.0f} ns an edge")
    print(f"handed to NetworKit in {converted - sampled:.2f} s\n")

    n, m = graph.numberOfNodes(), graph.numberOfEdges()
    components = nk.components.ConnectedComponents(graph).run()
    print(f"vertices           {n:,}")
    print(f"edges              {m:,}")
    print(f"average degree     {2 * m / n:.2f}")
    print(f"largest degree     {nk.graphtools.maxDegree(graph):,}")
    print(f"largest component  {max(components.getComponentSizes().values()):,}")
    print(f"mean clustering    {g.clustering():.3f}")


if __name__ == "__main__":
    main()
