// Lets one MPI rank repeat its part of a run alone, so that it can be timed on a machine with fewer
// cores than ranks. It is preloaded, and needs SOG2D_TAPE, the start of its files' names.
//
// In a real run, each rank writes all that MPI hands it to a tape. With SOG2D_TAPE_RANK and
// SOG2D_TAPE_RANKS set, a single process plays that rank from its tape. It writes four doubles for
// each call: the seconds since the last, the kind, the other rank and the bytes.

#include <mpi.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <map>
#include <numeric>
#include <string>
#include <vector>

namespace {

enum Kind { LOCAL, SEND, RECEIVE, BARRIER, REDUCTION, COLLECTION };  // as in cluster.py

int number_in(const char *variable)
{
  const char *text = std::getenv(variable);
  return text ? std::atoi(text) : -1;
}

const int PLAYED_RANK = number_in("SOG2D_TAPE_RANK");
const bool IS_PLAYING = PLAYED_RANK >= 0;

std::fstream tape;
std::vector<double> calls;
std::chrono::steady_clock::time_point last_return;
std::map<MPI_Request *, void *> open_receives;

std::string file_of(const char *contents)
{
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  const char *start = std::getenv("SOG2D_TAPE");
  return std::string(start ? start : "") + contents + "." + std::to_string(rank);
}

std::size_t bytes_in(long count, MPI_Datatype type)
{
  int size = 0;
  PMPI_Type_size(type, &size);
  return count * size;
}

int size_of(MPI_Comm comm)
{
  int size = 0;
  MPI_Comm_size(comm, &size);
  return size;
}

bool is_root(int root, MPI_Comm comm)
{
  int rank = 0;
  MPI_Comm_rank(comm, &rank);
  return rank == root;
}

/// One call of MPI, whose own time does not count.
class Call {
 public:
  /// Makes the real one, unless a tape is played.
  template <typename Real>
  explicit Call(const Real &real)
      : seconds_(
            std::chrono::duration<double>(std::chrono::steady_clock::now() - last_return).count())
  {
    if (!IS_PLAYING) real();
  }
  Call(const Call &) = delete;
  Call &operator=(const Call &) = delete;
  ~Call()
  {
    if (seconds_ > 0) is(LOCAL);
    last_return = std::chrono::steady_clock::now();
  }

  /// A result of the call, which goes to the tape or comes from it.
  Call &gives(void *result, std::size_t bytes)
  {
    std::size_t on_tape = bytes;
    pass(&on_tape, sizeof on_tape);
    if (!tape || on_tape != bytes) {
      std::fputs("ERROR: the rank has not repeated its calls\n", stderr);
      std::_Exit(1);
    }
    pass(result, bytes);
    return *this;
  }

  int is(Kind kind, std::size_t bytes = 0, int other = 0)
  {
    if (IS_PLAYING)
      calls.insert(calls.end(), {seconds_, 1.0 * kind, 1.0 * other, static_cast<double>(bytes)});
    seconds_ = 0;
    return MPI_SUCCESS;
  }

  int is_collection(Kind kind, void *result, std::size_t bytes, bool is_here = true)
  {
    return gives(result, is_here ? bytes : 0).is(kind, bytes);
  }

  int collects(void *result, const int *counts, const int *starts, MPI_Datatype type, int parts)
  {
    for (int n = 0; n < parts; ++n)
      gives(static_cast<char *>(result) + bytes_in(starts[n], type), bytes_in(counts[n], type));
    return is(COLLECTION, bytes_in(std::accumulate(counts, counts + parts, 0L), type));
  }

  int receives(void *buffer, MPI_Status *status)
  {
    int bytes = 0;
    gives(status, sizeof *status), PMPI_Get_count(status, MPI_BYTE, &bytes);
    return gives(buffer, bytes).is(RECEIVE, bytes, status->MPI_SOURCE);
  }

  int completes(MPI_Request *request, MPI_Status *status)
  {
    const auto found = open_receives.extract(request);
    return found ? receives(found.mapped(), status) : MPI_SUCCESS;
  }

 private:
  static void pass(void *data, std::size_t bytes)
  {
    if (IS_PLAYING)
      tape.read(static_cast<char *>(data), static_cast<std::streamsize>(bytes));
    else
      tape.write(static_cast<char *>(data), static_cast<std::streamsize>(bytes));
  }

  double seconds_;
};

/// The caller's, or else one that nobody reads.
MPI_Status *room_for(MPI_Status *statuses, int count = 1)
{
  static std::vector<MPI_Status> spare;
  spare.resize(count);
  return statuses == MPI_STATUS_IGNORE ? spare.data() : statuses;
}

}  // namespace

#define CALL(name, ...) Call([&] { PMPI_##name(__VA_ARGS__); })

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
int MPI_Init(int *count, char ***arguments)
{
  const int status = PMPI_Init(count, arguments);
  tape.open(file_of("tape"), std::ios::binary | (IS_PLAYING ? std::ios::in : std::ios::out));
  calls.reserve(IS_PLAYING ? 1U << 22U : 0);
  return status;
}

int MPI_Finalize()
{
  tape.close();
  if (IS_PLAYING)
    std::ofstream(file_of("calls"), std::ios::binary)
        .write(reinterpret_cast<const char *>(calls.data()),
               static_cast<std::streamsize>(calls.size() * sizeof(double)));
  return PMPI_Finalize();
}

int MPI_Comm_rank(MPI_Comm comm, int *rank)
{
  *rank = PLAYED_RANK;
  return IS_PLAYING ? MPI_SUCCESS : PMPI_Comm_rank(comm, rank);
}

int MPI_Comm_size(MPI_Comm comm, int *size)
{
  static const int RANKS = number_in("SOG2D_TAPE_RANKS");
  *size = RANKS;
  return IS_PLAYING ? MPI_SUCCESS : PMPI_Comm_size(comm, size);
}

int MPI_Cart_create(MPI_Comm comm, int axes, const int *sizes, const int *periods, int reorders,
                    MPI_Comm *grid)
{
  return IS_PLAYING ? PMPI_Comm_dup(comm, grid)
                    : PMPI_Cart_create(comm, axes, sizes, periods, reorders, grid);
}

int MPI_Cart_get(MPI_Comm grid, int axes, int *sizes, int *periods, int *place)
{
  return CALL(Cart_get, grid, axes, sizes, periods, place)
      .gives(place, axes * sizeof(int))
      .is(LOCAL);
}

int MPI_Cart_shift(MPI_Comm grid, int axis, int by, int *from, int *to)
{
  return CALL(Cart_shift, grid, axis, by, from, to)
      .gives(from, sizeof *from)
      .gives(to, sizeof *to)
      .is(LOCAL);
}

int MPI_Cart_rank(MPI_Comm grid, const int *place, int *rank)
{
  return CALL(Cart_rank, grid, place, rank).gives(rank, sizeof *rank).is(LOCAL);
}

int MPI_Send(const void *data, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm)
{
  return CALL(Send, data, count, type, to, tag, comm).is(SEND, bytes_in(count, type), to);
}

int MPI_Isend(const void *data, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm,
              MPI_Request *request)
{
  return CALL(Isend, data, count, type, to, tag, comm, request).is(SEND, bytes_in(count, type), to);
}

int MPI_Recv(void *buffer, int count, MPI_Datatype type, int from, int tag, MPI_Comm comm,
             MPI_Status *status)
{
  status = room_for(status);
  return CALL(Recv, buffer, count, type, from, tag, comm, status).receives(buffer, status);
}

int MPI_Irecv(void *buffer, int count, MPI_Datatype type, int from, int tag, MPI_Comm comm,
              MPI_Request *request)
{
  const Call call = CALL(Irecv, buffer, count, type, from, tag, comm, request);
  open_receives[request] = buffer;
  return MPI_SUCCESS;
}

int MPI_Sendrecv(const void *data, int count, MPI_Datatype type, int to, int tag, void *buffer,
                 int room, MPI_Datatype its_type, int from, int its_tag, MPI_Comm comm,
                 MPI_Status *status)
{
  status = room_for(status);
  Call call = CALL(Sendrecv, data, count, type, to, tag, buffer, room, its_type, from, its_tag,
                   comm, status);
  call.is(SEND, bytes_in(count, type), to);
  return call.receives(buffer, status);
}

int MPI_Wait(MPI_Request *request, MPI_Status *status)
{
  status = room_for(status);
  return CALL(Wait, request, status).completes(request, status);
}

int MPI_Waitany(int count, MPI_Request *requests, int *which, MPI_Status *status)
{
  status = room_for(status);
  Call call = CALL(Waitany, count, requests, which, status);
  call.gives(which, sizeof *which);
  return call.completes(requests + *which, status);
}

int MPI_Waitall(int count, MPI_Request *requests, MPI_Status *statuses)
{
  statuses = room_for(statuses, count);
  Call call = CALL(Waitall, count, requests, statuses);
  for (int n = 0; n < count; ++n) call.completes(requests + n, statuses + n);
  return MPI_SUCCESS;
}

int MPI_Barrier(MPI_Comm comm)
{
  return CALL(Barrier, comm).is(BARRIER);
}

int MPI_Bcast(void *data, int count, MPI_Datatype type, int root, MPI_Comm comm)
{
  return CALL(Bcast, data, count, type, root, comm)
      .is_collection(REDUCTION, data, bytes_in(count, type));
}

int MPI_Allreduce(const void *in, void *out, int count, MPI_Datatype type, MPI_Op op, MPI_Comm comm)
{
  return CALL(Allreduce, in, out, count, type, op, comm)
      .is_collection(REDUCTION, out, bytes_in(count, type));
}

int MPI_Scan(const void *in, void *out, int count, MPI_Datatype type, MPI_Op op, MPI_Comm comm)
{
  return CALL(Scan, in, out, count, type, op, comm)
      .is_collection(REDUCTION, out, bytes_in(count, type));
}

int MPI_Reduce(const void *in, void *out, int count, MPI_Datatype type, MPI_Op op, int root,
               MPI_Comm comm)
{
  return CALL(Reduce, in, out, count, type, op, root, comm)
      .is_collection(REDUCTION, out, bytes_in(count, type), is_root(root, comm));
}

// LAMMPS gives each rank one count.
int MPI_Reduce_scatter(const void *in, void *out, const int *counts, MPI_Datatype type, MPI_Op op,
                       MPI_Comm comm)
{
  return CALL(Reduce_scatter, in, out, counts, type, op, comm)
      .is_collection(REDUCTION, out, bytes_in(counts[0], type));
}

int MPI_Allgather(const void *in, int count, MPI_Datatype type, void *out, int each,
                  MPI_Datatype out_type, MPI_Comm comm)
{
  return CALL(Allgather, in, count, type, out, each, out_type, comm)
      .is_collection(COLLECTION, out, size_of(comm) * bytes_in(each, out_type));
}

int MPI_Allgatherv(const void *in, int count, MPI_Datatype type, void *out, const int *counts,
                   const int *starts, MPI_Datatype out_type, MPI_Comm comm)
{
  return CALL(Allgatherv, in, count, type, out, counts, starts, out_type, comm)
      .collects(out, counts, starts, out_type, size_of(comm));
}

int MPI_Alltoall(const void *in, int count, MPI_Datatype type, void *out, int each,
                 MPI_Datatype out_type, MPI_Comm comm)
{
  return CALL(Alltoall, in, count, type, out, each, out_type, comm)
      .is_collection(COLLECTION, out, size_of(comm) * bytes_in(each, out_type));
}

int MPI_Alltoallv(const void *in, const int *in_counts, const int *in_starts, MPI_Datatype type,
                  void *out, const int *counts, const int *starts, MPI_Datatype out_type,
                  MPI_Comm comm)
{
  return CALL(Alltoallv, in, in_counts, in_starts, type, out, counts, starts, out_type, comm)
      .collects(out, counts, starts, out_type, size_of(comm));
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
