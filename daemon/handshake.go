package daemon

import (
	"crypto/subtle"
	"net"
	"net/http"
	"net/url"
	"strings"

	"github.com/gorilla/websocket"

	"thuemahler/daemon/internal/stream"
)

const endpoint = "/rpc"

// handshake checks a client, and serves it until it goes.
func (s *server) handshake(w http.ResponseWriter, r *http.Request) {
	switch {
	case !s.isOwnHost(r):
		http.Error(w, "the Host is not this daemon's address", http.StatusForbidden)
	case !isSameOrigin(r):
		http.Error(w, "the Origin differs from the Host", http.StatusForbidden)
	case !s.hasToken(r):
		w.Header().Set("WWW-Authenticate", "Bearer")
		http.Error(w, "send the token of the connection file as 'Authorization: Bearer TOKEN'", http.StatusUnauthorized)
	case r.URL.Path != endpoint:
		http.Error(w, "the websocket is at "+endpoint, http.StatusNotFound)
	default:
		s.upgrade(w, r)
	}
}

func (s *server) upgrade(w http.ResponseWriter, r *http.Request) {
	session := newSession(s)
	defer session.hangUp()
	if !s.admit(session) {
		http.Error(w, "the daemon takes no more connections", http.StatusServiceUnavailable)
		return
	}
	defer s.forget(session)
	upgrader := websocket.Upgrader{CheckOrigin: isSameOrigin}
	if socket, err := upgrader.Upgrade(w, r, nil); err == nil { // Upgrade answers a failure itself.
		session.serve(stream.New(socket, s.stallTimeout))
	}
}

// isOwnHost keeps out a web page whose name has been pointed at this machine.
// The port is free, because a tunnel may change it.
func (s *server) isOwnHost(r *http.Request) bool {
	host := (&url.URL{Host: r.Host}).Hostname()
	if ip := net.ParseIP(host); ip != nil {
		local, ok := r.Context().Value(http.LocalAddrContextKey).(*net.TCPAddr)
		return ip.IsLoopback() || (ok && ip.Equal(local.IP))
	}
	listening, _, _ := net.SplitHostPort(s.config.Listen)
	return strings.EqualFold(host, "localhost") || (host != "" && strings.EqualFold(host, listening))
}

func isSameOrigin(r *http.Request) bool {
	for _, value := range r.Header.Values("Origin") {
		if origin, err := url.Parse(value); err != nil || !strings.EqualFold(origin.Host, r.Host) {
			return false
		}
	}
	return true
}

func (s *server) hasToken(r *http.Request) bool {
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	return strings.EqualFold(scheme, "Bearer") && subtle.ConstantTimeCompare([]byte(token), []byte(s.token)) == 1
}
