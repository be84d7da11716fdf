// Serves one rung on one image to labelling/ladder.ts. It reads FOLDER/pixels, makes a first run, and prints
// the resident bytes that the run added at its peak. Then it answers each line of its input with a number:
//   answer  writes FOLDER/labels and FOLDER/boxes
//   turn N  makes one untimed run, and prints the milliseconds that N more take
#include <chrono>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <stdexcept>
#include <string>

#include "rung.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace ladder {
namespace {

std::unique_ptr<Rung> makeRung(const std::string& name, unsigned threads, bool withStats) {
  const auto kernels = islets::availableKernels();
  if (name == "hashed") return hashedRung();
  if (name == "flat") return flatRung();
  if (name == "portable") return engineRung(*kernels.back(), threads, withStats);
  if (name == "vector") return engineRung(*kernels.front(), threads, withStats);
  if (name == "floor") return floorRung(*kernels.front());
  throw std::runtime_error("No rung is called " + name);
}

Bitmap readBitmap(const std::filesystem::path& path, uint32_t width, uint32_t height) {
  Bitmap bitmap{width, height, std::vector<uint8_t>(size_t{width} * height)};
  std::ifstream file(path, std::ios::binary);
  if (!file.read(reinterpret_cast<char*>(bitmap.pixels.data()), std::ssize(bitmap.pixels))) {
    throw std::runtime_error("Could not read " + path.string());
  }
  return bitmap;
}

void write(const std::filesystem::path& path, std::span<const std::byte> bytes) {
  std::ofstream file(path, std::ios::binary);
  if (!file.write(reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes))) {
    throw std::runtime_error("Could not write " + path.string());
  }
}

// A size in Linux's account of this process, or 0 on other systems.
int64_t statusBytes(const std::string& field) {
  std::ifstream status("/proc/self/status");
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with(field)) return std::stoll(line.substr(field.size())) * 1024;
  }
  return 0;
}

// So that the timed runs measure the method, and not page faults.
void keepFreedMemory() {
#ifdef __GLIBC__
  mallopt(M_TRIM_THRESHOLD, -1);
  mallopt(M_MMAP_MAX, 0);
#endif
}

double timeRuns(Rung& rung, const Bitmap& bitmap, size_t runs) {
  rung.run(bitmap);
  const auto start = std::chrono::steady_clock::now();
  for (size_t run = 0; run < runs; ++run) rung.run(bitmap);
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

void serve(Rung& rung, const Bitmap& bitmap, const std::filesystem::path& folder) {
  // The program's own code becomes resident too, and is left out.
  const int64_t before = statusBytes("VmRSS:") - statusBytes("RssFile:");
  rung.run(bitmap);
  std::cout << statusBytes("VmHWM:") - statusBytes("RssFile:") - before << '\n';
  keepFreedMemory();
  // Reading from std::cin flushes std::cout.
  for (std::string command; std::cin >> command;) {
    if (command == "answer") {
      const std::vector<Box> boxes = rung.boxes();
      write(folder / "labels", std::as_bytes(rung.labels()));
      write(folder / "boxes", std::as_bytes(std::span(boxes)));
      std::cout << boxes.size() << '\n';
    } else if (size_t runs = 0; command == "turn" && std::cin >> runs) {
      std::cout << timeRuns(rung, bitmap, runs) << '\n';
    } else {
      throw std::runtime_error("Could not understand " + command);
    }
  }
}

}  // namespace
}  // namespace ladder

int main(int count, char** args) try {
  if (count != 7) throw std::runtime_error("Usage: ladder RUNG THREADS STATS WIDTH HEIGHT FOLDER");
  const auto number = [&](int index) { return static_cast<uint32_t>(std::stoul(args[index])); };
  const std::filesystem::path folder = args[6];
  const auto rung = ladder::makeRung(args[1], number(2), number(3) != 0);
  ladder::serve(*rung, ladder::readBitmap(folder / "pixels", number(4), number(5)), folder);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
