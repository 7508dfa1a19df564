#include "synth/flow/serial_port.h"

#include <sys/file.h>

#include <array>
#include <boost/asio/io_context.hpp>
#include <boost/asio/serial_port.hpp>
#include <boost/asio/write.hpp>
#include <stdexcept>

namespace synth {
namespace {

namespace asio = boost::asio;
using boost::system::error_code;

void require_no(const error_code& error) {
  if (error) throw std::runtime_error(error.message());
}

}  // namespace

struct SerialPort::Device {
  asio::io_context context;
  asio::serial_port port{context};
};

SerialPort::SerialPort(const std::string& name, unsigned baud)
    : device_(std::make_unique<Device>()) {
  error_code error;
  require_no(device_->port.open(name, error));
  if (flock(device_->port.native_handle(), LOCK_EX | LOCK_NB) != 0) {
    throw std::runtime_error("another program is using it");
  }
  require_no(device_->port.set_option(asio::serial_port::baud_rate(baud), error));
}

SerialPort::~SerialPort() = default;

void SerialPort::write(std::string_view bytes) {
  error_code error;
  asio::write(device_->port, asio::buffer(bytes.data(), bytes.size()), error);
  require_no(error);
}

std::string SerialPort::read(std::chrono::milliseconds patience) {
  std::array<char, 256> bytes{};
  std::size_t count = 0;
  error_code error;
  device_->port.async_read_some(asio::buffer(bytes), [&](const error_code& fault, std::size_t got) {
    error = fault;
    count = got;
  });
  device_->context.restart();
  if (device_->context.run_one_for(patience) == 0) {
    device_->port.cancel();
    device_->context.run();
  }
  if (error != asio::error::operation_aborted) require_no(error);
  return {bytes.data(), count};
}

}  // namespace synth
