// Prints pagmo's evaluations per second of processor time on the sphere, for each of several runs.
// Arguments: dimensions, particles, iterations, runs.
#include <ctime>
#include <iostream>
#include <string>

#include <pagmo/algorithms/pso.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>

struct Sphere {
  unsigned dimensions = 1;

  pagmo::vector_double fitness(const pagmo::vector_double &x) const {
    double sum = 0;
    for (double value : x) {
      sum += value * value;
    }
    return {sum};
  }

  std::pair<pagmo::vector_double, pagmo::vector_double> get_bounds() const {
    return {pagmo::vector_double(dimensions, -5), pagmo::vector_double(dimensions, 5)};
  }
};

int main(int, char **argv) {
  const unsigned dimensions = std::stoul(argv[1]), particles = std::stoul(argv[2]);
  const unsigned iterations = std::stoul(argv[3]), runs = std::stoul(argv[4]);
  const unsigned inertia_weight_variant = 1, global_topology = 1, unused_neighbors = 4;
  for (unsigned seed = 1; seed <= runs; seed++) {
    const auto start = std::clock();
    pagmo::population swarm(Sphere{dimensions}, particles, seed);
    const pagmo::pso pso(iterations - 1, 0.729844, 1.49618, 1.49618, 1.0, inertia_weight_variant, global_topology,
                         unused_neighbors, false, seed);
    swarm = pso.evolve(swarm);
    const double seconds = double(std::clock() - start) / CLOCKS_PER_SEC;
    std::cout << swarm.get_problem().get_fevals() / seconds << '\n';
  }
}
