// MPI itself fails, and its error handler returns. No request may then refer to freed memory.
#include <gtest/gtest.h>

#include "ranks.hpp"

namespace {

enum class Failing { kNothing, kSend, kWait, kProbe };

Failing failing = Failing::kNothing;
int open_requests = 0;

int opened(int code) {
  ++open_requests;
  return code;
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): each MPI has its own names.
int MPI_Irecv(void* data, int count, MPI_Datatype type, int from, int tag, MPI_Comm comm,
              MPI_Request* request) {
  return opened(PMPI_Irecv(data, count, type, from, tag, comm, request));
}

int MPI_Isend(const void* data, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm,
              MPI_Request* request) {
  if (failing == Failing::kSend) return MPI_ERR_OTHER;
  return opened(PMPI_Isend(data, count, type, to, tag, comm, request));
}

// A count that no rank will receive is not really sent, so that later tests never meet it.
int MPI_Issend(const void* data, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm,
               MPI_Request* request) {
  if (failing != Failing::kProbe) return PMPI_Issend(data, count, type, to, tag, comm, request);
  return opened(PMPI_Ssend_init(data, count, type, to, tag, comm, request));
}

int MPI_Iprobe(int from, int tag, MPI_Comm comm, int* arrived, MPI_Status* status) {
  return failing == Failing::kProbe ? MPI_ERR_OTHER : PMPI_Iprobe(from, tag, comm, arrived, status);
}

int MPI_Wait(MPI_Request* request, MPI_Status* status) {
  --open_requests;
  const int code = PMPI_Wait(request, status);
  return failing == Failing::kWait ? MPI_ERR_OTHER : code;
}

// A message that is under way is received all the same, so that later tests never meet it.
int MPI_Cancel(MPI_Request* request) {
  return failing == Failing::kWait ? MPI_SUCCESS : PMPI_Cancel(request);
}

int MPI_Request_free(MPI_Request* request) {
  --open_requests;
  return PMPI_Request_free(request);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

namespace ranks {
namespace {

TEST(Requests, NoneOutlivesAnErrorOfMpi) {
  if (size() == 1) return;
  Triplets own;
  for (int i = 0; i < size(); ++i) own.add(i, rank(), 1);
  for (const Failing call : {Failing::kSend, Failing::kWait, Failing::kProbe}) {
    failing = call;
    open_requests = 0;
    const Parallel parallel = own.import(SPFORM_GENERAL, size(), size());
    failing = Failing::kNothing;
    EXPECT_EQ(parallel.inform.flag, SPFORM_ERROR_IO);
    EXPECT_EQ(open_requests, 0) << static_cast<int>(call);
  }
}

}  // namespace
}  // namespace ranks
