package daemon

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gorilla/websocket"

	"thuemahler/daemon/internal/connfile"
	"thuemahler/rpc"
)

func TestHandshakeChecksTokenHostAndOrigin(t *testing.T) {
	d := startDaemon(t, Config{})
	if !strings.HasPrefix(d.connection.URL, "ws://127.0.0.1:") {
		t.Fatalf("the daemon listens on %s", d.connection.URL)
	}
	bearer := "Bearer " + d.connection.Token
	for _, c := range []struct {
		name, authorization, host, origin string
		status                            int
	}{
		{"token", bearer, "", "", 101},
		{"tunnel with another port", bearer, "localhost:9", "", 101},
		{"IPv6 loopback", bearer, "[::1]:9", "", 101},
		{"own origin", bearer, "localhost:9", "http://localhost:9", 101},
		{"no token", "", "", "", 401},
		{"empty token", "Bearer ", "", "", 401},
		{"wrong token", bearer + "x", "", "", 401},
		{"foreign origin", bearer, "", "http://other.test", 403},
		{"origin on another port", bearer, "localhost:9", "http://localhost:10", 403},
		{"opaque origin", bearer, "", "null", 403},
		{"foreign host with its own origin", bearer, "other.test", "http://other.test", 403},
		{"host that only starts as loopback", bearer, "127.0.0.1.other.test", "", 403},
	} {
		// Only the headers vary: every handshake goes to the daemon above.
		header := http.Header{}
		for key, value := range map[string]string{"Authorization": c.authorization, "Host": c.host, "Origin": c.origin} {
			if value != "" {
				header.Set(key, value)
			}
		}
		socket, response, err := new(websocket.Dialer).Dial(d.connection.URL, header)
		if response == nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		_ = response.Body.Close()
		if response.StatusCode != c.status {
			t.Errorf("%s: status %d, want %d", c.name, response.StatusCode, c.status)
		}
		if err == nil {
			_ = socket.Close()
		}
	}
}

func TestConnectionFileIsPrivateAndGoesAtShutdown(t *testing.T) {
	path := filepath.Join(t.TempDir(), "connection.json")
	if err := os.WriteFile(path, []byte("left over"), 0o644); err != nil {
		t.Fatal(err)
	}
	d := startDaemon(t, Config{ConnectionFile: path})
	if info, err := os.Stat(path); err != nil || info.Mode().Perm() != 0o600 {
		t.Fatalf("the file is %v, %v", info, err)
	}
	if written, _ := connfile.Read(path); written != d.connection {
		t.Fatalf("the file holds %+v, want %+v", written, d.connection)
	}

	other := d.raw(t)
	other.request(1, "test/wait", nil)
	client := d.client(t)
	awaitStatus(t, client, "the request runs", func(s rpc.Status) bool { return s.Requests == 2 })
	call[any](t, client, "shutdown", nil)
	if answer := other.expect("1", rpc.CodeCancelled); !strings.Contains(answer.Error.Message, "shutting down") {
		t.Errorf("the running request got %q", answer.Error.Message)
	}
	<-d.ended
	if err := d.stop(); err != nil {
		t.Error(err)
	}
	if left, _ := os.ReadDir(filepath.Dir(path)); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}
