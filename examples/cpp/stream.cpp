// Finds the largest degree of a hyperbolic random graph without holding its edges.
#include <algorithm>
#include <girg.hpp>
#include <iostream>
#include <vector>

int main() try {
    const int n = 100'000;
    girg::Model model(girg::Params().set_string(GIRG_PARAM_MODEL, "hrg").set_int(GIRG_PARAM_N, n));

    std::vector<int> degrees(n);
    std::size_t m = 0;
    for (auto chunk : model.stream(1)) {
        m += chunk.size();
        for (auto [u, v] : chunk) {
            ++degrees[u];
            ++degrees[v];
        }
    }
    std::cout << m << " edges, largest degree " << *std::max_element(degrees.begin(), degrees.end()) << '\n';
} catch (const girg::Error &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
