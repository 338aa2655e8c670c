// gRPC's own server and client over loopback, with the health service that comes with it.
package calls

import (
	"net"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/health"
	protocol "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/status"
)

const serving, notServing = protocol.HealthCheckResponse_SERVING, protocol.HealthCheckResponse_NOT_SERVING

func start(t *testing.T) (*health.Server, protocol.HealthClient) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	server, service := grpc.NewServer(), health.NewServer()
	service.SetServingStatus("store", serving)
	protocol.RegisterHealthServer(server, service)
	go server.Serve(listener)
	t.Cleanup(server.Stop)
	conn, err := grpc.NewClient(listener.Addr().String(), grpc.WithTransportCredentials(insecure.NewCredentials()))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	return service, protocol.NewHealthClient(conn)
}

func TestUnary(t *testing.T) {
	_, client := start(t)
	if reply, err := client.Check(t.Context(), &protocol.HealthCheckRequest{Service: "store"}); reply.GetStatus() != serving {
		t.Error(reply, err)
	}
	if _, err := client.Check(t.Context(), &protocol.HealthCheckRequest{Service: "other"}); status.Code(err) != codes.NotFound {
		t.Error(err)
	}
}

func TestStream(t *testing.T) {
	service, client := start(t)
	stream, err := client.Watch(t.Context(), &protocol.HealthCheckRequest{Service: "store"})
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []protocol.HealthCheckResponse_ServingStatus{serving, notServing} {
		if reply, err := stream.Recv(); reply.GetStatus() != want {
			t.Fatal(reply, err)
		}
		service.SetServingStatus("store", notServing)
	}
}
