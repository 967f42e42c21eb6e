#pragma once

#include <cstdio>
#include <cstdlib>
#include <memory>
#include <new>
#include <string>

namespace LAMMPS_NS::SOG2D {

/// The bytes that write(file) writes. LAMMPS tells some things only to a file.
template <typename Write>
std::string captured(const Write &write)
{
  struct Buffer {
    char *start = nullptr;
    std::size_t size = 0;
    ~Buffer() { std::free(start); }
  } buffer;
  std::unique_ptr<FILE, int (*)(FILE *)> file(open_memstream(&buffer.start, &buffer.size), fclose);
  if (!file) throw std::bad_alloc();
  write(file.get());
  file.reset();
  return {buffer.start, buffer.size};
}

}  // namespace LAMMPS_NS::SOG2D
